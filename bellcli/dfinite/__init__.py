"""D-finite functions: from a tree to a differential equation, from that to a recurrence, and on to the terms."""
