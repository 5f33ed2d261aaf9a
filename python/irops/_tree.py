"""The optimal-tree learner of docs/trees.md, as a scikit-learn estimator."""

import math
from numbers import Integral, Real
from typing import Any, ClassVar, Literal

import numpy as np

from irops import _core

try:
    from sklearn.base import BaseEstimator, ClassifierMixin
    from sklearn.utils import check_array, check_random_state
    from sklearn.utils._param_validation import Interval, RealNotInt, StrOptions
    from sklearn.utils.class_weight import compute_sample_weight
    from sklearn.utils.multiclass import check_classification_targets
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError("OptimalTreeClassifier needs scikit-learn 1.6 or later: pip install scikit-learn") from error

METHODS = ("auto", "exact", "local", "greedy")  # In the order of learning::Method.
SEEDS = 2**31 - 1


class OptimalTreeClassifier(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """The tree that gets the least weight of rows wrong, plus `split_cost` for each split.

    `method="auto"` proves the best tree up to depth 4, and searches locally beyond. After `time_limit` seconds it keeps
    the best so far. `optimal_` says whether the tree is proved. NaN is a missing value. `min_weight_fraction_leaf`
    prunes after the search, and a tree that it changes is not proved. No tree is deeper than 20, which is what
    `max_depth=None` means.
    """

    _parameter_constraints: ClassVar[dict[str, list[Any]]] = {
        "max_depth": [Interval(Integral, 0, None, closed="left"), None],
        "method": [StrOptions(set(METHODS))],
        "min_samples_leaf": [Interval(Integral, 1, None, closed="left"), Interval(RealNotInt, 0, 1, closed="neither")],
        "min_weight_fraction_leaf": [Interval(Real, 0, 0.5, closed="both")],
        "split_cost": [Interval(Real, 0, None, closed="left")],
        "class_weight": [dict, StrOptions({"balanced"}), None],
        "time_limit": [Interval(Real, 0, math.inf, closed="both"), None],
        "n_jobs": [Integral, None],
        "random_state": ["random_state"],
    }

    def __init__(
        self,
        max_depth: int | None = 3,
        *,
        method: Literal["auto", "exact", "local", "greedy"] = "auto",
        min_samples_leaf: float = 1,
        min_weight_fraction_leaf: float = 0.0,
        split_cost: float = 0.0,
        class_weight: dict[Any, float] | Literal["balanced"] | None = None,
        time_limit: float | None = None,
        n_jobs: int | None = None,
        random_state: Any = 0,
    ) -> None:
        self.max_depth = max_depth
        self.method = method
        self.min_samples_leaf = min_samples_leaf
        self.min_weight_fraction_leaf = min_weight_fraction_leaf
        self.split_cost = split_cost
        self.class_weight = class_weight
        self.time_limit = time_limit
        self.n_jobs = n_jobs
        self.random_state = random_state

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> "OptimalTreeClassifier":  # noqa: N803
        self._validate_params()
        values, y = validate_data(self, X, y, dtype=np.float64, ensure_all_finite="allow-nan")
        check_classification_targets(y)
        self.classes_, labels = np.unique(y, return_inverse=True)
        if len(self.classes_) > _core.most_classes:
            raise ValueError(f"y has {len(self.classes_)} classes, and a tree can have {_core.most_classes}")
        names = getattr(self, "feature_names_in_", [f"x{column}" for column in range(values.shape[1])])
        jobs = self.n_jobs or 1
        leaf: Any = self.min_samples_leaf
        leaf_rows = int(leaf) if isinstance(leaf, Integral) else math.ceil(leaf * len(values))
        options = _core.TrainingOptions(
            METHODS.index(self.method),
            _core.most_depth if self.max_depth is None else min(self.max_depth, _core.most_depth),
            min(leaf_rows, len(values)),
            self.split_cost,
            int(check_random_state(self.random_state).randint(SEEDS)),
            jobs if jobs > 0 else max(1, _core.default_threads() + 1 + jobs),
        )
        weights, classes = self._weights(y, sample_weight), [str(each) for each in self.classes_]
        self._model = _core.fit_tree(values, labels.tolist(), weights, list(names), classes, options, self.time_limit)
        self._model.remove_light_leaves(self.min_weight_fraction_leaf)
        self.optimal_ = self._model.optimal
        self.feature_importances_ = np.array(self._model.importance)
        return self

    def _weights(self, y: Any, sample_weight: Any) -> list[float]:
        """Class weights go into the rows', so that the likeliest class is the one predicted."""
        weights = compute_sample_weight(self.class_weight, y)
        if sample_weight is not None:
            given = check_array(sample_weight, ensure_2d=False, dtype=np.float64, input_name="sample_weight")
            if given.shape != weights.shape:
                raise ValueError(f"sample_weight has the shape {given.shape}, where {weights.shape} is expected")
            weights = weights * given
        if not weights.any():
            raise ValueError("every sample weight is zero; give some row a weight")
        return list(weights)

    def _rows(self, table: Any) -> Any:
        check_is_fitted(self)
        return validate_data(self, table, reset=False, dtype=np.float64, ensure_all_finite="allow-nan")

    def predict_proba(self, X: Any) -> Any:  # noqa: N803
        values = self._rows(X)
        return np.array(self._model.probabilities(values)).reshape(len(values), -1)

    def predict(self, X: Any) -> Any:  # noqa: N803
        likeliest = self.predict_proba(X).argmax(axis=1)
        return self.classes_[likeliest]

    def apply(self, X: Any) -> Any:  # noqa: N803
        """The number of the leaf that each row reaches."""
        values = self._rows(X)
        return np.array(self._model.leaves_of(values), dtype=np.intp)

    def get_depth(self) -> int:
        """The most splits on the way to a leaf."""
        check_is_fitted(self)
        return self._model.depth()

    def get_n_leaves(self) -> int:
        check_is_fitted(self)
        return self._model.leaf_count()

    def describe(self) -> str:
        """The tree as nested rules."""
        check_is_fitted(self)
        return self._model.describe()
