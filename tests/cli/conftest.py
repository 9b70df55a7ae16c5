import pytest

from hytasker_core.cli.main import main


@pytest.fixture
def hytasker(capsys, tmp_path, monkeypatch):
    """Run a command in a folder of its own. Give its output, or what it told standard error."""
    monkeypatch.chdir(tmp_path)

    def run(*words, fails=False, told=False):
        assert main(list(map(str, words))) == fails
        printed = capsys.readouterr()
        return printed.err if fails or told else printed.out

    return run
