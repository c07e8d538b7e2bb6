import pytest

from cryosheet_workbooks import jobs, shipped


@pytest.fixture(scope="session")
def reports(tmp_path_factory):
    """The report of each example, by name."""
    folder = tmp_path_factory.mktemp("reports")
    return {name: jobs.report(path, folder / f"{name}.xlsx").path for name, path in shipped.example_designs().items()}
