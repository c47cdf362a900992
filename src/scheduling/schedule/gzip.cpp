#include "scheduling/schedule/gzip.hpp"

#include <zlib.h>

#include <array>
#include <memory>
#include <new>
#include <string_view>

#include "support/error.hpp"

namespace proviso::schedule {

std::string unpacked(std::string bytes, const std::string& name, std::size_t max_bytes) {
  if (!bytes.starts_with("\x1F\x8B")) {
    return bytes;
  }
  z_stream stream{};
  constexpr int with_gzip_header = 16;
  if (inflateInit2(&stream, MAX_WBITS + with_gzip_header) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());

  std::string content;
  std::array<char, 1U << 16U> block{};
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError("'" + name + "' is compressed with gzip, and is " +
                           (status == Z_BUF_ERROR ? "cut short" : "damaged"),
                       {}, "copy or download it again");
    }
    const std::size_t count = block.size() - stream.avail_out;
    if (content.size() + count > max_bytes) {
      throw TooLarge("'" + name + "' unpacks to more than the limit of " +
                     std::to_string(max_bytes >> 20U) + " MiB");
    }
    content.append(block.data(), count);
    if (status == Z_STREAM_END) {
      // Another member may follow, as after `cat a.gz b.gz`, or the padding of a tape.
      if (bytes.find_first_not_of('\0', bytes.size() - stream.avail_in) == std::string::npos) {
        return content;
      }
      inflateReset(&stream);
    }
  }
}

}  // namespace proviso::schedule
