FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Host --configuration Release --use-current-runtime --self-contained false -p:PublishReadyToRun=true --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# A new named volume takes its owner from the folder that it is mounted on.
RUN install -d -o "$APP_UID" -g "$APP_UID" -m 700 /data /certs
# The base image's port would compete with --http.
ENV ASPNETCORE_HTTP_PORTS=
USER $APP_UID
EXPOSE 7700 8080
ENTRYPOINT ["/app/modcsa"]
CMD ["--help"]
