"""The ways in: Excel, LibreOffice Calc and the command line."""
