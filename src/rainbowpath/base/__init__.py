"""What every package uses: errors and their words, numbers, and checks of single arguments."""
