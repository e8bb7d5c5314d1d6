from rainbowpath.cli import main

main()
