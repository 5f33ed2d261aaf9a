#include "instances/tables/xml_reader.hpp"

#include <expat.h>

#include <array>
#include <utility>

#include "instances/input_error.hpp"
#include "instances/limits.hpp"

namespace irops {
namespace {

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.rfind(':') + 1);
}

InputError bad_xml(const std::filesystem::path& name, const std::string& reason) {
  return {name, 0, "is damaged: " + reason, "open the workbook in a spreadsheet program, and save it again"};
}

}  // namespace

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(*pair) == wanted) {
      return pair[1];
    }
  }
  return {};
}

template <typename Step>
void XmlReader::guarded(void* reader, const Step& step) {
  XmlReader& self = *static_cast<XmlReader*>(reader);
  self.bytes_since_event_ = 0;
  try {
    if (!self.thrown_) {
      step(self);
    }
  } catch (...) {
    self.thrown_ = std::current_exception();
    XML_StopParser(self.parser_.get(), XML_FALSE);
  }
}

XmlReader::XmlReader(const Source& source, XmlListener listener)
    : name_(source.name),
      stream_(source.open()),
      listener_(std::move(listener)),
      parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
  if (!parser_) {
    throw std::bad_alloc();
  }
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* reader, const char* name, const char** attributes) {
    guarded(reader, [&](XmlReader& self) {
      constexpr std::size_t kDeepest = 100;
      if (++self.depth_ > kDeepest) {
        throw bad_xml(self.name_, "its elements are nested too deeply");
      }
      self.listener_.on_start({without_prefix(name), attributes});
    });
  });
  XML_SetEndElementHandler(parser_.get(), [](void* reader, const char* name) {
    guarded(reader, [&](XmlReader& self) {
      --self.depth_;
      if (self.listener_.on_end) {
        self.listener_.on_end(without_prefix(name));
      }
    });
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* reader, const char* text, int length) {
    guarded(reader, [&](XmlReader& self) {
      if (self.listener_.on_text) {
        self.listener_.on_text({text, static_cast<std::size_t>(length)});
      }
    });
  });
  // No workbook has a document type, and its entities could swell without bound.
  XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* reader, const char*, const char*, const char*, int) {
    guarded(reader, [](XmlReader& self) { throw bad_xml(self.name_, "it declares a document type"); });
  });
}

bool XmlReader::advance() {
  // Small, since a few bytes of a sheet can stand for a long text.
  constexpr std::size_t kBlockBytes = std::size_t{4} << 10U;
  if (ended_) {
    return false;
  }
  std::array<char, kBlockBytes> block{};
  const std::size_t count = stream_(block);
  ended_ = count == 0;
  bytes_since_event_ += count;
  const XML_Status status = XML_Parse(parser_.get(), block.data(), static_cast<int>(count), ended_ ? 1 : 0);
  if (thrown_) {
    std::rethrow_exception(thrown_);
  }
  if (status != XML_STATUS_OK) {
    throw bad_xml(name_, XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }
  if (bytes_since_event_ > kMaxLineBytes) {
    throw bad_xml(name_, "a tag is longer than the limit of 1 MB");
  }
  return true;
}

void read_xml(const Source& source, XmlListener listener) {
  XmlReader reader(source, std::move(listener));
  while (reader.advance()) {
  }
}

}  // namespace irops
