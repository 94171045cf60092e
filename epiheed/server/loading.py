"""Loading app.py."""

import gc
import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from wsgiref.types import WSGIApplication

_APP_FILE = Path(__file__).resolve().parents[2] / "app.py"


def load() -> WSGIApplication:
    """The app is loaded by its path, since `app`, `pages` and `components` are names that users' own files have too."""
    for name in ("__main__", "app"):  # a second load would register every callback twice
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and Path(file).resolve() == _APP_FILE:
            module = sys.modules[name]
            break
    else:
        spec = spec_from_file_location("epiheed_app" if "app" in sys.modules else "app", _APP_FILE)
        assert spec is not None
        assert spec.loader is not None
        module = sys.modules[spec.name] = module_from_spec(spec)
        sys.path.insert(0, str(_APP_FILE.parent))
        gc.disable()  # loading makes many objects and no garbage
        try:
            spec.loader.exec_module(module)
        finally:
            gc.freeze()  # so no request is held up while they are searched, and workers go on sharing their memory
            gc.set_threshold(20_000)  # a request makes thousands of short-lived objects, and hardly any cycles
            gc.enable()
            sys.path.remove(str(_APP_FILE.parent))
    server: WSGIApplication = module.server
    return server
