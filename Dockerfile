FROM python:3.13-slim

ENV PYTHONUNBUFFERED=1 \
    PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    PIP_ROOT_USER_ACTION=ignore \
    EPIHEED_CACHE_DIR=/home/epiheed/cache

# A layer of their own, so that a change to the source does not install them again.
# The development pins only fix the versions of the cluster extra; none of their tools is installed.
COPY requirements.txt requirements-dev.txt /usr/src/epiheed/
RUN pip install --only-binary :all: -r /usr/src/epiheed/requirements.txt \
    --constraint /usr/src/epiheed/requirements-dev.txt "celery[redis]"

COPY . /usr/src/epiheed/
RUN pip install --no-deps /usr/src/epiheed \
    && useradd --create-home --uid 10001 epiheed

USER 10001
WORKDIR /home/epiheed

EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "from http.client import HTTPConnection as C; c = C('127.0.0.1', 8050); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["gunicorn", "--config", "/usr/src/epiheed/gunicorn.conf.py", "--bind", "0.0.0.0:8050", "app:server"]
