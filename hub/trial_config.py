"""The same hub, to try on your own computer: no root and no accounts, under the prefix /class/.

    FSSI_TRIAL_PASSWORD=something jupyterhub -f hub/trial_config.py

Log in as ada or grace. Both run as you, with homes in the current folder: never use it for a class.
"""

import os
from pathlib import Path

c = get_config()  # noqa: F821  (JupyterHub provides it)
load_subconfig(str(Path(__file__).resolve().with_name("jupyterhub_config.py")))  # noqa: F821

c.JupyterHub.bind_url = "http://127.0.0.1:8000/class/"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = os.environ["FSSI_TRIAL_PASSWORD"]
c.Authenticator.allow_all = False
c.Authenticator.allowed_users = {"ada", "grace"}
del c.Authenticator["allowed_groups"]

c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(Path.cwd() / "homes" / "{username}")
c.Spawner.args += ["--allow-root"]  # for a trial in a container
