"""Fail if modules of the package import each other in a circle, even inside a function or for types only."""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp

graph = grimp.build_graph("sizewright", cache_dir=None)
# The root only names the public interface, and its subpackages are reached through it.
imports = {
    module: graph.find_modules_directly_imported_by(module) for module in graph.modules - {"sizewright"}
}
try:
    TopologicalSorter(imports).prepare()
except CycleError as error:
    sys.exit(f"These modules import each other: {' <- '.join(error.args[1])}")
