"""The campaigns that the app keeps: apart for each browser, whole or not at all, and within bounds."""

import os
from pathlib import Path

import pytest

from hytasker_core import HyTaskerError
from hytasker_core.storage import campaign_store as shelves
from hytasker_core.storage.campaign_store import CampaignStore

MB = 2**20


@pytest.fixture
def shelf(tmp_path, monkeypatch):
    monkeypatch.setenv("HYTASKER_KEEP", str(tmp_path))
    return CampaignStore.of("a" * 64)


def test_a_campaign_is_found_by_its_own_browser_alone(shelf, tmp_path):
    version = shelf.save(b"{}", "Saturday\nwalk", "3 done")
    assert [(one.name, one.title, one.summary) for one in shelf.listings()] == [
        (version.name, "Saturday walk", "3 done")
    ]
    assert CampaignStore.of("a" * 64).read(version.name) == (b"{}", version)
    other = CampaignStore.of("b" * 64)
    assert other.listings() == []
    for name in (version.name, f"../{shelf.folder.name}/{version.name}"):
        with pytest.raises(HyTaskerError, match="kept"):
            other.read(name)
    assert ("a" * 16 in str(shelf.folder), os.name == "nt" or shelf.folder.stat().st_mode & 0o077 == 0) == (False, True)


@pytest.mark.parametrize("key", ["", "a" * 63, "A" * 64, "a" * 64 + "\n"])
def test_only_a_key_that_cannot_be_guessed_has_a_shelf(shelf, key):
    assert CampaignStore.of(key) is None


def test_a_change_replaces_its_campaign_unless_another_tab_was_quicker(shelf):
    first = shelf.save(b"1", "", "")
    second = shelf.save(b"2", "", "", first)
    assert (second.name, shelf.has_changed(first), shelf.has_changed(second)) == (first.name, True, False)
    rival = shelf.save(b"3", "", "", first)
    assert (shelf.read(first.name)[0], shelf.read(rival.name)[0]) == (b"2", b"3")
    assert (shelf.save(b"3", "", ""), len(shelf.listings())) == (rival, 2)


def test_a_write_that_fails_leaves_the_last_state_and_a_killed_one_no_litter(shelf, monkeypatch):
    version = shelf.save(b"1", "", "")
    (shelf.folder / ".left-behind.part").write_bytes(b"half")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(HyTaskerError, match="No space left"):
        shelf.save(b"2", "", "", version)
    assert (shelf.read(version.name)[0], list(shelf.folder.glob(".*.part"))) == (b"1", [])


def test_the_room_is_bounded_and_nothing_is_deleted_to_make_more(shelf, monkeypatch):
    monkeypatch.setenv("HYTASKER_KEEP_MB", "4")
    mine = shelf.save(b"x" * MB, "", "")
    with pytest.raises(HyTaskerError, match="this browser's campaigns is full"):
        shelf.save(b"y", "", "")
    for letter in "bcd":
        CampaignStore.of(letter * 64).save(b"x" * MB, "", "")
    with pytest.raises(HyTaskerError, match="on this server is full"):
        CampaignStore.of("e" * 64).save(b"y", "", "")
    assert shelf.save(b"z" * MB, "", "", mine).name == mine.name
    shelf.delete(mine.name)
    monkeypatch.setattr(shelves, "_MOST_CAMPAIGNS", 1)
    shelf.save(b"y", "", "")
    with pytest.raises(HyTaskerError, match="is full"):
        shelf.save(b"z", "", "")


def test_a_folder_that_cannot_be_made_is_told(tmp_path, monkeypatch):
    (tmp_path / "file").write_text("")
    monkeypatch.setenv("HYTASKER_KEEP", str(tmp_path / "file"))
    assert CampaignStore.of("a" * 64).listings() == []
    with pytest.raises(HyTaskerError, match="HYTASKER_KEEP"):
        CampaignStore.of("a" * 64).save(b"1", "", "")


def test_by_default_campaigns_lie_in_the_users_own_folder_and_a_host_can_switch_that_off(monkeypatch, hytasker):
    monkeypatch.delenv("HYTASKER_KEEP")
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    assert CampaignStore.of("a" * 64).folder.is_relative_to(Path.home())
    monkeypatch.setenv("HYTASKER_KEEP", "OFF")
    assert CampaignStore.of("a" * 64) is None
    monkeypatch.setenv("HYTASKER_KEEP_MB", "plenty")
    assert "HYTASKER_KEEP_MB must be" in hytasker("--headless", fails=True)
