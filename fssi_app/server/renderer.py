"""Turn the notebook into a page, as Voilà does."""

import nbformat
from voila.app import Voila
from voila.notebook_renderer import NotebookRenderer
from voila.utils import get_page_config


class Renderer(NotebookRenderer):
    """Voilà's renderer, always with our own kernel."""

    @classmethod
    def of(cls, voila: Voila) -> "Renderer":
        """Make a renderer for the notebook that a Voilà application serves."""
        configuration = voila.voila_configuration
        return cls(
            notebook_path=voila.notebook_path,
            voila_configuration=configuration,
            traitlet_config=voila.config,
            template_paths=voila.template_paths,
            contents_manager=voila.contents_manager,
            base_url=voila.base_url,
            page_config=get_page_config(
                voila.base_url, voila.app.settings, voila.log, configuration
            ),
        )

    async def load_notebook(self, path: str) -> nbformat.NotebookNode:
        """Read the notebook, ignoring which kernel it was last saved with."""
        notebook = nbformat.read(path, as_version=4)
        notebook.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": ""}
        return notebook
