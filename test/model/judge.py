"""Reads and edits tags for the model test. It takes one JSON request a line, so that Python starts only once."""
import json
import sys
from pathlib import Path

import mutagen

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parent.parent / 'tools'))
import tagdump


def retitle(path, title):
    file = mutagen.File(path, easy=True)
    file['title'] = title
    file.save()


for line in sys.stdin:
    name, *arguments = json.loads(line)
    print(json.dumps({'dump': tagdump.dump, 'retitle': retitle}[name](*arguments)), flush=True)
