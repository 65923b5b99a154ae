"""Runs the reference programs, and writes their values to src/validation/references.json.

`npm run references` runs them all, and `npm run references -- mbo wetting` only some. They need numpy and scipy. They
work in f64, and share no code with the models that they check.
"""

import json
import sys
from pathlib import Path

import density_topopt
import elasticity
import fingering
import hele_shaw
import mbo
import wetting

PROGRAMS = {
    "mbo": mbo,
    "wetting": wetting,
    "hele-shaw": hele_shaw,
    "fingering": fingering,
    "elasticity": elasticity,
    "density-topopt": density_topopt,
}
OUTPUT = Path(__file__).resolve().parents[2] / "src" / "validation" / "references.json"
# Later digits depend on the linear algebra library, and no check needs them.
DIGITS = 7


def rounded(values: dict | float) -> dict | float:
    if isinstance(values, dict):
        return {str(key): rounded(value) for key, value in values.items()}
    short = float(f"{values:.{DIGITS}g}")
    return int(short) if short.is_integer() else short


def main(names: list[str]) -> None:
    for name in names:
        if name not in PROGRAMS:
            sys.exit(f'There is no reference program "{name}". Choose from: {", ".join(PROGRAMS)}.')
    for name in names:
        print(f"Running {name}", file=sys.stderr)
        values = rounded(PROGRAMS[name].values())
        references = json.loads(OUTPUT.read_text()) if OUTPUT.exists() else {}
        references[name] = values
        ordered = {key: references[key] for key in PROGRAMS if key in references}
        OUTPUT.write_bytes(f"{json.dumps(ordered, indent=2)}\n".encode())


if __name__ == "__main__":
    main(sys.argv[1:] or list(PROGRAMS))
