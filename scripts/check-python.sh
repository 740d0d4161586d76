#!/bin/sh
# Lints the Python package, builds its wheel, and tests that outside the checkout.
# Python and its packages come from conda-forge, by micromamba, mamba or conda.
set -eu

packages="python=3.12 pip numpy pandas polars scikit-learn openpyxl pyarrow distributed pytest ruff mypy"
tools="$PWD/.tools/python"
if [ "$(cat "$tools/packages" 2>/dev/null)" != "$packages" ]; then
	installer=$(command -v micromamba || command -v mamba || command -v conda) || {
		echo "The Python tests need micromamba, mamba or conda on PATH: see https://conda-forge.org/download/" >&2
		exit 1
	}
	rm -rf "$tools"
	# shellcheck disable=SC2086 # $packages is a list of words
	"$installer" create -y -q -p "$tools" --override-channels -c conda-forge $packages
	echo "$packages" >"$tools/packages"
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PYTHONDONTWRITEBYTECODE=1
"$tools/bin/ruff" check --no-cache .
"$tools/bin/ruff" format --no-cache --check python
(cd python && "$tools/bin/mypy" --cache-dir "$tools/mypy-cache")

# pip builds the same wheel as "make dist", and installs it.
"$tools/bin/python" -m venv --system-site-packages "$work/env"
"$work/env/bin/python" -m pip install -q --no-index --no-cache-dir ./python
cp -r python/tests "$work"
cd "$work"
env -u PYTHONPATH -u MINSUM_PROGRAM PATH=/usr/bin:/bin "$work/env/bin/python" -m pytest -q -rs --tb=short -p no:cacheprovider tests
