"""One reader for each format of workbook. All give a `Grid`, so that no other code needs to know the format."""
