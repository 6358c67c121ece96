"""Run by each student's own Jupyter server as it starts, under any kind of hub."""

import os
import shutil
from pathlib import Path

from fssi_app import resources
from fssi_app.course.files import copy_course
from fssi_app.course.lab import show_markdown_rendered
from fssi_app.server.kernels import OwnKernel

c = get_config()  # noqa: F821  (Jupyter provides it)

# What is missing is copied; what the student has is left as it is.
home = Path.home()
copy_course(home / "fssi-lessons", solutions=False)
if not (home / "app.ipynb").exists():
    shutil.copyfile(resources.path("app.ipynb"), home / "app.ipynb")
c.ServerApp.root_dir = str(home)
c.ServerApp.kernel_spec_manager_class = OwnKernel
show_markdown_rendered()

# The page of `fssi app`, which needs no other host.
os.environ["JUPYTER_PATH"] = os.pathsep.join(
    filter(None, [str(resources.JUPYTER_FOLDER), os.environ.get("JUPYTER_PATH")])
)
c.VoilaConfiguration.template = "fssi"

c.MappingKernelManager.cull_idle_timeout = 60 * 60  # only kernels with no page connected
