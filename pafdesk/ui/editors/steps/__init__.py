"""The list of a source's steps, the table after each, and the dialog that makes one."""
