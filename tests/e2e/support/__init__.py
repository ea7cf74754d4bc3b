"""What the end-to-end tests share: the built programs, documents, printers and readers of output."""
