"""These run against the installed package; `make test-python` installs the wheel first."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from minsum import MinSumClustering, MinSumError, MinSumWarning

pytestmark = pytest.mark.filterwarnings("ignore::minsum.MinSumWarning")

TRUTH = [0] * 15 + [1] * 15 + [2] * 15 + [-1]
POINTS = np.array([[10, 1], [1, 10], [20, 20], [-60, 45]])[TRUTH] + np.random.default_rng(1).normal(0, 0.5, (46, 2))


def command(*arguments: str | Path) -> dict[str, object]:
    return json.loads(subprocess.check_output([sys.executable, "-m", "minsum", *arguments, "--json"]))


# KMeans is excused from this check too. Here the share of outliers counts rows.
EXCUSED = {"check_sample_weight_equivalence_on_dense_data": "a mass is not a repeated row"}


@parametrize_with_checks([MinSumClustering(gap=0.5)], expected_failed_checks=lambda _: EXCUSED)
def test_scikit_learn_checks(estimator: MinSumClustering, check: Callable[[MinSumClustering], None]) -> None:
    check(estimator)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev", "sqeuclidean", "cosine", "haversine"])
def test_cost_and_scores_match_scikit_learns_distances(metric: str) -> None:
    model = MinSumClustering(3, 0.02, metric=metric).fit(POINTS)
    if metric == "haversine":
        distances = 6371.0088 * pairwise_distances(np.radians(POINTS), metric=metric)
    else:
        distances = pairwise_distances(POINTS, metric=metric)
    sums = np.array([distances[:, model.labels_ == label].sum(axis=1) for label in range(3)])
    inside = sum(sums[label, model.labels_ == label].sum() for label in range(3)) / 2
    assert adjusted_rand_score(TRUTH, model.labels_) == 1
    assert model.cost_ == pytest.approx(inside + model.penalty_, rel=1e-5)
    assert 0.99 * model.cost_ <= model.lower_bound_ <= model.cost_
    assert model.scores_ == pytest.approx(sums.min(axis=0) / model.penalty_, rel=1e-3)
    assert model.outlier_scores(POINTS) == pytest.approx(sums.min(axis=0) / model.penalty_, rel=1e-6)


def test_precomputed_distances_give_the_same_answer() -> None:
    new = np.array([[10, 2], [19, 20], [90, 90]])
    direct = MinSumClustering(penalty=50).fit(POINTS)
    model = MinSumClustering(penalty=50, metric="precomputed").fit(pairwise_distances(POINTS))
    assert model.labels_.tolist() == direct.labels_.tolist() == TRUTH
    assert model.predict(pairwise_distances(new, POINTS)).tolist() == direct.predict(new).tolist() == [0, 2, -1]


def test_a_pipeline_can_be_cloned_and_pickled() -> None:
    pipeline = clone(make_pipeline(StandardScaler(), MinSumClustering(penalty=5)))
    assert pipeline.fit_predict(POINTS).tolist() == TRUTH
    assert pickle.loads(pickle.dumps(pipeline)).predict([[1, 9]]).tolist() == [1]


def test_a_mixed_frame_gives_what_the_command_gives_for_its_files(tmp_path: Path) -> None:
    frame = pd.DataFrame({"size, cm": POINTS[:, 0].round(3), "kind": np.array(["#a", 'b "c"', "Total", "d"])[TRUTH]})
    frame = frame.assign(big=POINTS[:, 1] > 15, legs=pd.array([2, None] * 23, dtype="Int64"))[
        ["size, cm", "big", "kind", "legs"]
    ]
    frame.loc[3, "size, cm"], frame.loc[20, "kind"] = np.nan, None
    frame.to_excel(tmp_path / "table.xlsx", index=False, startrow=2)
    frame.to_parquet(tmp_path / "table.parquet")
    model = MinSumClustering(metric="gower", penalty=2).fit(frame)
    model.save(tmp_path)
    for name in ["table.xlsx", "table.parquet"]:
        solved = command("solve", tmp_path / name, "--distance", "gower", "-k", "3", "--penalty", "2")
        assert (solved["labels"], solved["cost"]) == (model.labels_.tolist(), model.cost_)
    for name in ["data", "table.parquet"]:
        assert (
            command("verify", tmp_path / name, tmp_path / "certificate.json", "--as-certified")["verdict"] == "verified"
        )
    assert model.labels_.tolist() == TRUTH
    assert model.predict(frame.iloc[[20]]).tolist() == [1]
    assert model.profiles_[2]["columns"][0]["column"] in ("big", "kind", "size, cm")


def test_every_column_counts_whatever_its_name() -> None:
    for names in [["id", "--help"], ["id", "row"], ["1", "2"]]:
        frame = pd.DataFrame([[1, 0], [2, 0], [5, 4]], columns=names)
        assert MinSumClustering(1, penalty=float("inf"), metric="manhattan").fit(frame).cost_ == 16
    codes = pd.DataFrame({"code": pd.Categorical([1, 2, 9])})
    assert MinSumClustering(1, penalty=9, metric="gower").fit(codes).cost_ == 3


def test_errors_and_warnings_carry_the_commands_message() -> None:
    with pytest.raises(MinSumError, match="not symmetric"):
        MinSumClustering(metric="precomputed").fit([[0, 1], [2, 0]])
    with pytest.raises(MinSumError, match='unknown distance "nearby"'):
        MinSumClustering(metric="nearby").fit(POINTS)
    with pytest.warns(MinSumWarning, match="unscaled"):
        MinSumClustering(2, gap=0.5).fit(np.random.default_rng(2).normal(size=(40, 2)) * [1, 1000])


@pytest.mark.skipif(sys.platform == "win32", reason="needs a shell and signals")
def test_an_interrupt_stops_the_child(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    script, started = tmp_path / "slow", tmp_path / "started"
    script.write_text(f"#!/bin/sh\necho $$ >'{started}.new'; mv '{started}.new' '{started}'; exec sleep 600\n")
    script.chmod(0o755)
    monkeypatch.setenv("MINSUM_PROGRAM", str(script))

    def interrupt() -> None:
        while not started.exists():
            time.sleep(0.01)
        time.sleep(0.2)
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    # A job in the background starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        MinSumClustering().fit(POINTS)
    signal.signal(signal.SIGINT, before)
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)


def test_a_frame_keeps_its_types() -> None:
    def cost(data: object) -> float:
        return MinSumClustering(1, penalty=9, metric="gower").fit(data).cost_

    assert cost(pd.DataFrame({"sign": ["-", "NA", "-", ""]})) == 5
    days = pd.to_datetime(["2024-01-01", "2024-01-02", "2024-01-05"])
    for times in [days, days.tz_localize("UTC"), days - days[0]]:
        assert cost(pd.DataFrame({"seen": times})) == 2
    assert cost(pd.DataFrame({"x": [0, 1, 4], "y": [0, None, 4]}).convert_dtypes().to_numpy()) == 2
    with pytest.raises(ValueError, match="'mass' holds numbers as text"):
        cost(pd.DataFrame({"mass": ["1.5", "2.5", "?"]}))


def test_no_row_or_value_of_an_array_is_second_guessed() -> None:
    rows = np.arange(1.0, 25).reshape(12, 2) ** 2
    for last in [rows.sum(axis=0), [-999, -999]]:
        assert len(MinSumClustering(2, penalty=9).fit(np.vstack([rows, last])).labels_) == 13
