"""The season's SQLite file: its format, checksum, transactions and backups."""
