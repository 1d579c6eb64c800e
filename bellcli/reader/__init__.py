"""From text and files to trees. Nothing here evaluates."""
