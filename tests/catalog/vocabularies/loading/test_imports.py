import subprocess
import sys


def test_the_site_and_the_vocab_command_start_without_importing_rdflib():
    script = (
        "import sys, django; django.setup();"
        "import catalog.urls, catalog.management.commands.vocab;"
        "print('rdflib' in sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert result.stdout == "False\n"
