import tempfile
from pathlib import Path

import pytest

from deploy_core.system.folders import ascii_temporary_folder, make_writable


def test_a_denied_folder_is_tried_once(tmp_path, monkeypatch):
    make_writable(tmp_path / "new" / "folder")
    assert list((tmp_path / "new" / "folder").iterdir()) == []
    tries = []

    def deny(path, *_):
        tries.append(path)
        raise PermissionError

    monkeypatch.setattr(Path, "open", deny)
    with pytest.raises(PermissionError):
        make_writable(tmp_path)
    assert len(tries) == 1


@pytest.mark.parametrize("user", ["Jose", "José"])
def test_the_solvers_folder_has_a_plain_name_and_is_removed(tmp_path, monkeypatch, user):
    (tmp_path / user).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / user))
    with ascii_temporary_folder() as folder:
        (folder / "model.lp").touch()
        assert str(folder).isascii() and (folder.parent == tmp_path / user) == user.isascii()
    assert not folder.exists()
