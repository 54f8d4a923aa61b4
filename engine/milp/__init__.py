"""The model as a mixed-integer linear program in Pyomo: a second proof, which shares no search code."""
