"""Results leaving the app: the PDF brief, spreadsheets and pictures."""
