"""What differs from one computer to the next: its cores and its folders."""
