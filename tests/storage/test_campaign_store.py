"""The campaigns that the app keeps: apart for each browser, whole or not at all, and within bounds."""

import os
from pathlib import Path

import pytest

from hytasker_core import HyTaskerError
from hytasker_core.storage import campaign_store
from hytasker_core.storage.campaign_store import CampaignStore

MB = 2**20


@pytest.fixture
def store(tmp_path, monkeypatch):
    monkeypatch.setenv("HYTASKER_KEEP", str(tmp_path))
    return CampaignStore.of("a" * 64)


def test_a_campaign_is_found_by_its_own_browser_alone(store, tmp_path):
    version = store.save(b"{}", "Saturday\nwalk", "3 done")
    assert [(one.name, one.title, one.summary) for one in store.listings()] == [
        (version.name, "Saturday walk", "3 done")
    ]
    assert CampaignStore.of("a" * 64).read(version.name) == (b"{}", version)
    other = CampaignStore.of("b" * 64)
    assert other.listings() == []
    for name in (version.name, f"../{store.folder.name}/{version.name}"):
        with pytest.raises(HyTaskerError, match="kept"):
            other.read(name)
    assert ("a" * 16 in str(store.folder), os.name == "nt" or store.folder.stat().st_mode & 0o077 == 0) == (False, True)


@pytest.mark.parametrize("key", ["", "a" * 63, "A" * 64, "a" * 64 + "\n"])
def test_only_a_key_that_cannot_be_guessed_has_a_store(store, key):
    assert CampaignStore.of(key) is None


def test_a_change_replaces_its_campaign_unless_another_tab_was_quicker(store):
    first = store.save(b"1", "", "")
    second = store.save(b"2", "", "", first)
    assert (second.name, store.has_changed(first), store.has_changed(second)) == (first.name, True, False)
    rival = store.save(b"3", "", "", first)
    assert (store.read(first.name)[0], store.read(rival.name)[0]) == (b"2", b"3")
    assert (store.save(b"3", "", ""), len(store.listings())) == (rival, 2)


def test_a_write_that_fails_leaves_the_last_state_and_a_killed_one_no_litter(store, monkeypatch):
    version = store.save(b"1", "", "")
    (store.folder / ".left-behind.part").write_bytes(b"half")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(HyTaskerError, match="No space left"):
        store.save(b"2", "", "", version)
    assert (store.read(version.name)[0], list(store.folder.glob(".*.part"))) == (b"1", [])


def test_the_room_is_bounded_and_nothing_is_deleted_to_make_more(store, monkeypatch):
    monkeypatch.setenv("HYTASKER_KEEP_MB", "4")
    mine = store.save(b"x" * MB, "", "")
    with pytest.raises(HyTaskerError, match="this browser's campaigns is full"):
        store.save(b"y", "", "")
    for letter in "bcd":
        CampaignStore.of(letter * 64).save(b"x" * MB, "", "")
    with pytest.raises(HyTaskerError, match="on this server is full"):
        CampaignStore.of("e" * 64).save(b"y", "", "")
    assert store.save(b"z" * MB, "", "", mine).name == mine.name
    store.delete(mine.name)
    monkeypatch.setattr(campaign_store, "_MAX_CAMPAIGNS_PER_BROWSER", 1)
    store.save(b"y", "", "")
    with pytest.raises(HyTaskerError, match="is full"):
        store.save(b"z", "", "")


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
