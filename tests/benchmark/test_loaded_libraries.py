"""Trials share one search for libraries, and still see each library that comes or goes."""

import _ctypes
import ctypes
import shutil
import sys
from pathlib import Path

import pytest
from threadpoolctl import ThreadpoolController

from lvtest import benchmark
from lvtest._core.native.linking import library_path
from lvtest._core.native.spec import EDITIONS
from lvtest._support import libraries

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists the libraries of a process")


def found():
    with libraries.loaded_functions("lvtest_count_trial") as addresses:
        return addresses


def address_in(library):
    return ctypes.cast(library.lvtest_count_trial, ctypes.c_void_p).value


@pytest.fixture
def copy(tmp_path):
    return Path(shutil.copy(library_path(next(iter(EDITIONS)), shared=True), tmp_path.resolve() / "copy.so"))


def test_a_library_is_found_from_its_loading_to_its_unloading(copy):
    before = found()
    library = ctypes.CDLL(str(copy))
    address = address_in(library)
    assert address not in before
    assert found() == found() == before | {address}
    _ctypes.dlclose(library._handle)
    is_still_mapped = str(copy) in Path("/proc/self/maps").read_text()  # musl never unloads
    assert (address in found()) == is_still_mapped


def test_a_library_is_found_after_its_file_is_renamed(copy):
    link = copy.with_name("link.so")
    link.symlink_to(copy)
    library = ctypes.CDLL(str(link))
    assert address_in(library) in found()
    copy.rename(copy.with_name("renamed.so"))
    assert address_in(library) in found()
    _ctypes.dlclose(library._handle)


def test_a_library_that_was_unloaded_during_a_search_is_found_when_it_is_back(copy, monkeypatch):
    handles = [ctypes.CDLL(str(copy))._handle]
    open_with = libraries._open_with

    def unload_first(symbol, path):
        if path == str(copy) and handles:
            _ctypes.dlclose(handles.pop())
        return open_with(symbol, path)

    monkeypatch.setattr(libraries, "_open_with", unload_first)
    found()
    assert not handles
    library = ctypes.CDLL(str(copy))
    assert address_in(library) in found()
    _ctypes.dlclose(library._handle)


def test_trials_search_again_only_after_a_library_is_loaded(copy, monkeypatch):
    searches = []
    search = libraries._search
    select = ThreadpoolController.select
    benchmark.run(lambda p: p.x0, "2.1", starts=1)
    monkeypatch.setattr(libraries, "_search", lambda symbol: searches.append("counting") or search(symbol))
    monkeypatch.setattr(ThreadpoolController, "select", lambda c, **by: searches.append("blas") or select(c, **by))
    library = ctypes.CDLL(str(copy))
    benchmark.run(lambda p: p.x0, "2.1", starts=5)
    _ctypes.dlclose(library._handle)
    assert sorted(searches) == ["blas", "counting"]
