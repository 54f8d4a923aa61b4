"""Study files, and what is done with one."""
