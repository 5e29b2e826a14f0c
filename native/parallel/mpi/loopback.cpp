// Open MPI's launcher listens on every interface, even for ranks on one machine, and has no setting against that.
// Loaded into it ahead of the C library, this turns a wish for any address into one for loopback.
#include <dlfcn.h>
#include <netinet/in.h>

#include <cstring>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's names are reserved.
extern "C" int bind(int socket, const sockaddr* address, socklen_t length) noexcept {
  const auto original = reinterpret_cast<decltype(&bind)>(dlsym(RTLD_NEXT, "bind"));
  if (length >= sizeof(sockaddr_in) && address->sa_family == AF_INET) {
    sockaddr_in local{};
    std::memcpy(&local, address, sizeof local);
    if (local.sin_addr.s_addr == INADDR_ANY) local.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return original(socket, reinterpret_cast<const sockaddr*>(&local), sizeof local);
  }
  if (length >= sizeof(sockaddr_in6) && address->sa_family == AF_INET6) {
    sockaddr_in6 local{};
    std::memcpy(&local, address, sizeof local);
    if (std::memcmp(&local.sin6_addr, &in6addr_any, sizeof in6addr_any) == 0) local.sin6_addr = in6addr_loopback;
    return original(socket, reinterpret_cast<const sockaddr*>(&local), sizeof local);
  }
  return original(socket, address, length);
}
