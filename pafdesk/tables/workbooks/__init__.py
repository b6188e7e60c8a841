"""Workbooks: xlsx, xls and ods. Their libraries load when first needed."""
