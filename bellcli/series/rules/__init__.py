"""The series rule of each function in `bellcli.functions`."""
