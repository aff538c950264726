# The image for the termination competition. See docs/competition.md.
FROM rust:1.95-bookworm AS build
WORKDIR /src
COPY . .
RUN cargo build --release --locked --package reins --bins

FROM debian:bookworm-slim
COPY --from=build /src/target/release/solver /src/target/release/reins /usr/local/bin/
COPY LICENSE /usr/local/share/doc/reins/
CMD ["solver", "--name"]
