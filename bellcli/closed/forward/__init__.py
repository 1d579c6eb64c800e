"""From a signal to its transform."""
