"""A JupyterHub that gives each student the dashboard and their own copy of the course.

    sudo /opt/fssi/bin/jupyterhub -f hub/jupyterhub_config.py

Students log in with their accounts on this computer, and their notebooks run as those accounts.
"""

import sys
from pathlib import Path

c = get_config()  # noqa: F821  (JupyterHub provides it)

c.JupyterHub.bind_url = "http://127.0.0.1:8000/"  # put your HTTPS proxy in front of this
c.Authenticator.allowed_groups = {"fssi"}  # the Unix group that holds the class

c.Spawner.cmd = [sys.executable, "-m", "jupyterhub.singleuser"]
c.Spawner.args = [f"--config={Path(__file__).resolve().with_name('student_config.py')}"]
c.Spawner.default_url = "/voila/render/app.ipynb"
c.Spawner.http_timeout = 120  # a whole class logs in at once
