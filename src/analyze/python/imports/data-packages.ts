function names(list: string): string[] {
  return list.trim().split(/\s+/);
}

export const STANDARD_PACKAGES: ReadonlySet<string> = new Set(
  names(`
    abc annotationlib argparse array ast asynchat asyncio asyncore atexit audioop base64 bdb binascii bisect
    builtins bz2 cProfile calendar cgi cgitb cmath cmd code codecs codeop collections colorsys compileall
    compression concurrent configparser contextlib contextvars copy copyreg crypt csv ctypes curses dataclasses
    datetime dbm decimal difflib dis distutils doctest email encodings enum errno faulthandler fcntl filecmp
    fileinput fnmatch fractions ftplib functools gc genericpath getopt getpass gettext glob graphlib grp gzip
    hashlib heapq hmac html http imaplib imghdr imp importlib inspect io ipaddress itertools json keyword
    linecache locale logging lzma mailbox marshal math mimetypes mmap modulefinder msvcrt multiprocessing netrc
    nt ntpath numbers opcode operator optparse os pathlib pdb pickle pickletools pipes pkgutil platform plistlib
    poplib posix posixpath pprint profile pstats pty pwd py_compile pydoc pyexpat queue quopri random re readline
    reprlib resource rlcompleter runpy sched secrets select selectors shelve shlex shutil signal site smtpd
    smtplib socket socketserver sqlite3 ssl stat statistics string stringprep struct subprocess symtable sys
    sysconfig syslog tarfile telnetlib tempfile termios textwrap threading time timeit tkinter token tokenize
    tomllib trace traceback tracemalloc tty types typing unicodedata unittest urllib uu uuid venv warnings wave
    weakref webbrowser winreg winsound wsgiref xml xmlrpc zipapp zipfile zipimport zlib zoneinfo __future__
  `),
);

/** Well-known packages that build no Dash components and register no callbacks. */
export const DATA_PACKAGES: ReadonlySet<string> = new Set(
  names(`
    aiohttp altair anthropic arrow astropy attr attrs azure babel beanie Bio bleach bokeh boto3 botocore bs4 bson
    cachetools celery click colorama colorlover colour cv2 dask dateutil decouple diskcache django docutils dotenv
    duckdb emoji faker fastapi flask flask_babel flask_caching flask_compress flask_cors flask_login flask_sqlalchemy
    folium geopandas geopy gevent google gunicorn h5py httpx humanize hydra i18n IPython jinja2 joblib jose jwt keras
    langchain langchain_community langchain_core langchain_openai lightgbm loguru lxml markdown markupsafe matplotlib
    more_itertools mysql natsort networkx nltk numba numpy omegaconf openai openpyxl orjson packaging pandas
    pandas_datareader PIL pkg_resources plotly polars psutil psycopg psycopg2 pyarrow pydantic pydantic_settings pydash
    pygments pymatgen pymongo pyodbc pyproj pytest pytz rasterio redis requests rich s3fs scipy seaborn selenium
    sentry_sdk shap shapely simplejson six skimage sklearn slugify spacy sqlalchemy starlette statsmodels structlog
    sympy tensorflow toml tomli toolz torch tqdm transformers typer typing_extensions ujson urllib3 uvicorn waitress
    werkzeug wordcloud xarray xgboost yaml yfinance
  `),
);
