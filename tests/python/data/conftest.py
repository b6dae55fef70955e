import pytest


@pytest.fixture
def saved(tmp_path):
    """Writes lines as a text file, and gives its path."""

    def save(*lines, encoding="utf-8"):
        path = tmp_path / "data.csv"
        path.write_bytes("\n".join(lines).encode(encoding))
        return path

    return save
