"""The files that later steps and later releases read back: graphs and checkpoints."""
