"""Each file recognises one layout of a source, and proposes the steps that put it in long form."""
