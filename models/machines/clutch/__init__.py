"""The overload clutch, with its jaws, spring, seat and shaft."""
