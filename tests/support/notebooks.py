"""Run the example notebook in a real kernel."""

import nbformat
from nbclient import NotebookClient

from tests.support.shared_files import ROOT

NOTEBOOK = ROOT / "docs" / "beat-hytasker.ipynb"


def run_notebook(folder, last_cell="", **options):
    """Give the results as text, once each is seen to have a picture and a table, and no cell to have warned."""
    notebook = nbformat.read(NOTEBOOK, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(last_cell))
    NotebookClient(notebook, timeout=300).execute(cwd=str(folder), **options)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output.output_type for output in outputs] == ["execute_result"] * 4, outputs
    assert all("<img" in output.data["text/html"] and "<table" in output.data["text/html"] for output in outputs)
    return "\n".join(output.data["text/plain"] for output in outputs)
