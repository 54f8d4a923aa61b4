"""The six module names under which release 0.1.0 offered elements. They only re-export `elements`."""
