#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string_view>

#include "instances/tables/source.hpp"

struct XML_ParserStruct;

namespace irops {

/// An element that has just opened. Names are without their prefix, since writers choose those freely.
struct XmlElement {
  std::string_view name;
  const char** attributes;  ///< Names and values by turns, then null.

  /// Empty if it has none of that name.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
};

struct XmlListener {
  std::function<void(const XmlElement&)> on_start;
  std::function<void(std::string_view name)> on_end = {};
  std::function<void(std::string_view text)> on_text = {};  ///< A text may come in several pieces.
};

/// Streams an XML document with Expat. Throws InputError if it is not well formed, and whatever the listener throws.
class XmlReader {
 public:
  XmlReader(const Source& source, XmlListener listener);
  XmlReader(const XmlReader&) = delete;
  XmlReader& operator=(const XmlReader&) = delete;
  ~XmlReader() = default;

  /// Tells the listener of a little more of the document. False after its end.
  bool advance();

 private:
  /// Runs a step for Expat, through whose frames no exception may pass.
  template <typename Step>
  static void guarded(void* reader, const Step& step);

  std::filesystem::path name_;
  ByteStream stream_;
  XmlListener listener_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
  std::exception_ptr thrown_;
  std::size_t depth_ = 0;
  std::size_t bytes_since_event_ = 0;
  bool ended_ = false;
};

/// Tells the listener of a whole document.
void read_xml(const Source& source, XmlListener listener);

}  // namespace irops
