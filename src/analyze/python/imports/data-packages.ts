/** Well-known packages that build no Dash components and register no callbacks. */
export const DATA_PACKAGES: ReadonlySet<string> = new Set(
  `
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
  `
    .trim()
    .split(/\s+/),
);
