"""What all the rest stands on: decoding files, writing them safely, and finding our own."""
