# Untested: it has never been built. See docs/administrator/production.md.
FROM python:3.11-slim
RUN useradd --create-home pressmark && install --directory --owner pressmark /data
COPY . /source
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source && rm -r /source
USER pressmark
ENV PRESSMARK_HOME=/data PRESSMARK_BASE_URL=http://localhost:8000
VOLUME /data
EXPOSE 8000
CMD ["pressmark", "serve", "--host", "0.0.0.0"]
