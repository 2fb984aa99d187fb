"""The files of `--out`: the result file, tables, meshes, and the folder that holds them."""
