"""Other programs' files: drawings, workbooks and meshes."""
