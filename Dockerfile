FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN scripts/release --output /release executable

FROM mcr.microsoft.com/dotnet/runtime-deps:10.0
COPY --from=build /release/modcsa /usr/local/bin/modcsa
COPY --from=build /source/LICENSE /release/THIRD-PARTY-NOTICES.txt /usr/share/doc/modcsa/
# A new named volume takes its owner from the folder that it is mounted on.
RUN install -d -o "$APP_UID" -g "$APP_UID" -m 700 /data /certs
# The base image's port would compete with --http. The executable unpacks its SQLite library, and `docker run --user` has no home for that.
ENV ASPNETCORE_HTTP_PORTS= DOTNET_BUNDLE_EXTRACT_BASE_DIR=/tmp/modcsa
USER $APP_UID
EXPOSE 7700 8080
ENTRYPOINT ["/usr/local/bin/modcsa"]
CMD ["--help"]
