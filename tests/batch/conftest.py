import pytest

import exactlp
from exactlp.fuzz import generate


@pytest.fixture
def many(tmp_path):
    """Makes a folder of so many models, and returns it with the status of each."""

    def make(count):
        folder, statuses = tmp_path / "models", {}
        folder.mkdir()
        for index in range(count):
            case, path = generate(4, index), folder / f"{index:03}.json"
            exactlp.write(case.problem, path)
            statuses[str(path)] = case.status
        return folder, statuses

    return make
