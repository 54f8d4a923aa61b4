"""A duty in whichever terms the user has it: power or torque, speeds, and life."""
