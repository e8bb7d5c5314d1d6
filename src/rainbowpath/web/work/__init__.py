"""What a worker process does. Each job runs in the folder of the uploads, and yields its news."""
