"""The table [sample]: seeded samples of some keys, spread evenly over all of them at once."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from bladefe.inputs.formats.toml_file import dotted_keys
from bladefe.inputs.keys.values import Keys
from bladefe.inputs.origin import Origin
from bladefe.study.ranges import Spread, about, between


class SampleKeys(Keys):
    """This table draws random samples of some keys, for a [tolerance study](studies.md#samples).

    The keys are drawn independently of each other.
    """

    count: Annotated[int, Field(ge=2)]
    """The number of samples. Sobol's method needs a power of two."""
    method: Literal["latin-hypercube", "sobol"] = "latin-hypercube"
    """How the samples are spread. A greater count keeps Sobol's samples, but draws a Latin hypercube anew."""
    seed: Annotated[int, Field(ge=0)] = 0
    """The seed of the random numbers. The same seed gives the same samples, so that a study can resume."""
    ranges: dict[str, Any] = Field(default_factory=dict)
    """Dotted keys, each with a list of two values, between which it is drawn uniformly.

    A whole number includes both ends.
    """
    tolerances: dict[str, Any] = Field(default_factory=dict)
    """Dotted keys, each with a percentage or a size.

    The key is drawn uniformly within that much of the case's own value.
    """
    deviations: dict[str, Any] = Field(default_factory=dict)
    """Dotted keys, each with a percentage or a size.

    The key is drawn from a normal distribution about the case's own value, with that standard deviation.
    """

    def entries(self) -> list[tuple[str, str, Any]]:
        """The table, the dotted key and what is given for it."""
        return [
            (table, key, given)
            for table in ("ranges", "tolerances", "deviations")
            for key, given in dotted_keys(getattr(self, table))
        ]


def samples(keys: SampleKeys, case: Mapping[str, Any], origin: Origin) -> list[dict[str, Any]]:
    """The values of each sample. They do not depend on the order in which the keys are written."""
    from scipy.stats import qmc

    spreads = {key: _spread(table, key, given, case, origin) for table, key, given in keys.entries()}
    if not spreads:
        raise origin.error(
            "sample", "it names no key. Add [sample.ranges], [sample.tolerances] or [sample.deviations]."
        )
    if keys.method == "sobol" and keys.count.bit_count() > 1:
        above = 2 ** keys.count.bit_length()
        raise origin.error(
            "sample.count", f"Sobol's samples are even only in powers of two. Give {above // 2} or {above}."
        )
    method = qmc.Sobol if keys.method == "sobol" else qmc.LatinHypercube
    columns = dict(
        zip(sorted(spreads), method(len(spreads), seed=keys.seed).random(keys.count).T, strict=True)
    )
    return [
        {key: spread.at(float(columns[key][i])) for key, spread in spreads.items()} for i in range(keys.count)
    ]


def _spread(table: str, key: str, given: Any, case: Mapping[str, Any], origin: Origin) -> Spread:
    try:
        if table == "ranges":
            return between(key, given)
        return about(key, given, case, "normal" if table == "deviations" else "uniform")
    except ValueError as error:
        raise origin.error(f"sample.{table}.{key}", str(error)) from None
