"""Functions of one variable in a normal form, so that equal ones cancel and a rule can read off their parts."""
