"""Any executor that mislays an answer is asked again, but a piece that fails is not."""

from concurrent.futures import Executor, Future, ProcessPoolExecutor
from multiprocessing import get_context

import pytest

from resampling_lit.core.parallel import run_pieces


class Forgetful(Executor):
    """Fails to unpack the first few answers, and hands the rest to `executor`."""

    def __init__(self, executor, failures):
        self.executor, self.failures, self.submitted = executor, failures, 0

    def submit(self, *arguments):
        self.submitted += 1
        if self.submitted > self.failures:
            return self.executor.submit(*arguments)
        future = Future()
        future.set_exception(ValueError("too many values to unpack"))
        return future


@pytest.fixture(scope="module")
def pool():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        yield pool


def test_a_mislaid_answer_is_asked_for_three_more_times(pool):
    assert run_pieces(list, 2, 2, workers=Forgetful(pool, 3)) == [[0, 1]]
    with pytest.raises(ValueError, match="unpack"):
        run_pieces(list, 2, 2, workers=Forgetful(pool, 4))


def test_a_piece_that_fails_in_another_process_is_run_once(pool):
    executor = Forgetful(pool, 0)
    with pytest.raises(TypeError, match="range"):
        run_pieces(float, 2, 2, workers=executor)
    assert executor.submitted == 1
