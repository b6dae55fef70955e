"""The bedcore desktop app. Importing this package loads no Qt, so that `launch` can check for it first."""
