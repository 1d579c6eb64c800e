from bellcli.cli.main import main

main()
