"""Results pickled by a release open in this one."""

import inspect
import pickle

import matplotlib.pyplot as plt
import pytest
from calls import METHODS
from public_api import public
from store_results import FOLDER, fields, read

import resampling_lit

pytestmark = pytest.mark.filterwarnings("ignore::resampling_lit.ResamplingWarning")

FILES = sorted(FOLDER.glob("*.pickle"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_stored_results_keep_their_fields_and_methods(file):
    classes = public()
    for result, stored in read(file):
        assert stored.items() <= fields(result).items() and repr(result)
        for owner, (_, methods) in METHODS.items():
            if type(result) is classes[owner]:
                for name, arguments in methods.items():
                    if name != "plot":
                        assert getattr(result, name)(**arguments) is not None


def test_every_kind_of_result_is_stored():
    stored = {type(result) for file in FILES for result, _ in read(file)}
    kinds = {kind for kind in public().values() if inspect.isclass(kind)}
    assert kinds - stored == {resampling_lit.ResamplingWarning}


@pytest.mark.parametrize("file", sorted(FOLDER.glob("*.paths")), ids=lambda file: file.stem)
def test_every_class_and_public_function_is_found_at_its_released_path(file):
    objects = public()
    paths = file.read_text().split()
    assert len(paths) > 90
    for path in paths:
        module, _, name = path.rpartition(".")
        found = pickle.loads(f"cresampling_lit.{module}\n{name}\n.".encode())
        assert found.__name__ == name
        assert found is objects.get(f"{module.partition('.')[0]}.{name}", found), path


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_stored_results_open_in_a_process_that_has_imported_nothing(file, python):
    code = "import pickle, sys; print(len(pickle.load(open(sys.argv[1], 'rb'))))"
    assert len(read(file)) == int(python("-c", code, file))


WITHOUT_PYARROW = """
import pickle, sys
sys.modules["pyarrow"] = None  # the base install does not have it
print(len(pickle.load(open(sys.argv[1], "rb"))))
"""


@pytest.mark.parametrize("file", [f for f in FILES if f.stem != "0.2.0"], ids=lambda f: f.stem)
def test_stored_results_open_on_the_base_install(file, python):
    assert int(python("-c", WITHOUT_PYARROW, file)) == len(read(file))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_stored_results_can_be_drawn_and_stored_again(file):
    ax = plt.figure().subplots()
    for result, stored in read(file):
        assert stored.items() <= fields(pickle.loads(pickle.dumps(result))).items()
        if hasattr(result, "plot"):
            ax.clear()
            assert result.plot(ax).has_data()
    plt.close("all")
