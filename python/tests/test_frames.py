import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.model_selection import GridSearchCV

import minsum
from minsum import MinSumClustering

pytestmark = pytest.mark.filterwarnings("ignore::minsum.MinSumWarning")

GROUPS = np.arange(60) % 3
POINTS = np.array([[0, 0], [9, 0], [0, 9]])[GROUPS] + np.random.default_rng(1).normal(0, 1, (60, 2)).round(2)


def survey() -> pd.DataFrame:
    frame = pd.DataFrame({"id": np.arange(60) + 101, "height": POINTS[:, 0], "income": POINTS[:, 1] * 1000})
    frame["region"] = np.array(["NA", "EU", "007"])[GROUPS]
    frame["size"] = pd.Categorical(np.array(["low", "mid", "high"])[GROUPS], ["low", "mid", "high"], ordered=True)
    frame["floor"] = pd.Categorical(GROUPS + 1)
    frame["seen"] = pd.date_range("2024-01-01", periods=60)
    frame.loc[4, "height"] = np.nan
    return frame.set_axis([f"p{i}" for i in range(60)])


def test_the_default_makes_the_commands_choices(tmp_path: Path) -> None:
    for frame in [survey(), survey()[["id", "income"]].assign(width=POINTS[:, 0])]:
        frame.to_parquet(tmp_path / "t.parquet")
        command = [sys.executable, "-m", "minsum", "solve", tmp_path / "t.parquet", "-k3", "--json"]
        solved, model = json.loads(subprocess.check_output(command)), MinSumClustering().fit(frame)
        assert (model.labels_.tolist(), model.cost_) == (solved["labels"], solved["cost"])
        assert [c["name"] for c in model.columns_ if c["scale"]] == solved["columns"]
        assert "id" not in solved["columns"]
        assert model.index_.equals(frame.index)
        assert model.profiles_[0]["central"] == solved["profiles"][0]["central"]


def test_polars_gives_what_pandas_gives() -> None:
    frame = survey().reset_index(drop=True)
    other = pl.from_pandas(frame.astype({"floor": str, "size": str})).with_columns(
        pl.col("size").cast(pl.Enum(["low", "mid", "high"])), pl.col("floor").cast(pl.Categorical)
    )
    for metric in ["auto", "gower"]:
        first, second = (MinSumClustering(metric=metric).fit(data) for data in [frame, other])
        assert (first.cost_, first.predict(frame).tolist()) == (second.cost_, second.predict(other).tolist())


def test_a_category_fitted_as_2_matches_2_point_0() -> None:
    model = MinSumClustering(2, penalty=1, metric="gower").fit(pd.DataFrame({"c": pd.Categorical([1, 1, 2, 2])}))
    for new in [[2.0, 1.0, 3.0], pd.Categorical([2.0, 1.0, 3.0])]:
        assert model.predict(pd.DataFrame({"c": new})).tolist() == [1, 0, -1]


def test_transform_and_score_serve_a_grid_search() -> None:
    model = MinSumClustering(penalty=50).fit(POINTS)
    distances = np.linalg.norm(POINTS[:5, None] - POINTS, axis=2)
    sums = np.stack([distances[:, model.labels_ == label].sum(axis=1) for label in range(3)], axis=1)
    assert model.transform(POINTS[:5]) == pytest.approx(sums)
    assert model.score(POINTS[:5]) == pytest.approx(-np.minimum(sums.min(axis=1), 50).mean())
    assert GridSearchCV(model, {"n_clusters": [1, 3]}, cv=2).fit(POINTS).best_params_ == {"n_clusters": 3}


def test_sweep_certify_and_the_report_need_no_shell(tmp_path: Path) -> None:
    assert [cell["k"] for cell in minsum.sweep(POINTS, ks=[2, 3, 4], gap=0.5) if cell["suggested"]] == [3]
    assert minsum.certify(POINTS, GROUPS, ratio=1.01)["ratio_verdict"] == "proved"
    assert minsum.certify(POINTS, np.arange(60) // 20, ratio=1.01)["ratio_verdict"] == "disproved"
    with pytest.raises(minsum.MinSumError, match="--penalty"):
        minsum.certify(POINTS, GROUPS - 1)
    assert "p17" in MinSumClustering().fit(survey()).report(tmp_path / "r.html") == (tmp_path / "r.html").read_text()


def test_thousands_of_columns_fit() -> None:
    wide = pd.DataFrame(np.random.default_rng(1).normal(size=(8, 9000)).round(1)).add_prefix("a rather long name ")
    for metric in ["auto", "euclidean"]:
        assert len(MinSumClustering(2, metric=metric).fit(wide).predict(wide[:3])) == 3


def test_an_index_is_never_a_coordinate() -> None:
    frame = pd.DataFrame({"x": [0, 1], "y": [0, 2]}, index=[500, 7])
    for metric, cost in {"manhattan": 3, "gower": 1}.items():
        model = MinSumClustering(1, penalty=9, metric=metric).fit(frame)
        assert (model.cost_, model.predict(frame.reset_index(drop=True)).tolist()) == (cost, [0, 0])


def test_masses_and_rules() -> None:
    line = pd.DataFrame({"x": [0, 1, 10, 11]}, index=[40, 30, 2, 1])
    model = MinSumClustering(2, penalty=float("inf"), metric="manhattan", gap=0)
    assert model.fit(line, sample_weight=[2, 3, 0.5, 1]).cost_ == 6.5
    assert model.fit(line, rules=[("together", 30, 2), ("apart", 40, 30)]).labels_.tolist() == [0, 1, 1, 1]
    assert model.fit(line.to_numpy(), rules=[("apart", 0, 1), ("apart", 2, 3)]).cost_ == 20
    with pytest.raises(minsum.MinSumInfeasible, match="size above 1"):
        model.set_params(max_size=1).fit(line)
    signed = MinSumClustering("any", penalty=0, metric="precomputed", signed=True)
    assert signed.fit([[0, -2, 1], [-2, 0, 1], [1, 1, 0]], sample_weight=[1, 2, 1]).cost_ == -4
