#!/bin/sh
# Usage: install.sh ENVIRONMENT NEO4J_HOME
# Installs the project beside this file into a new Python environment, and its plugin into Neo4j.
# It is a script of its own so that the tests can run it without Docker.
set -eu

python3 -m venv "$1"
"$1/bin/python" -m pip install "$(dirname "$0")[web]"
"$1/bin/tempomatch" plugin install "$2"
