from mfinder.cli.main import main

main()
