#include "instances/schedules/known_airports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "instances/time_zone.hpp"

namespace irops {
namespace {

struct ZoneAirports {
  std::string_view zone;
  std::string_view codes;
};

constexpr std::array<ZoneAirports, 128> kZoneAirports{{
    {"America/New_York",
     "ABE ACK AGS ALB ATL AVL AVP BDL BGR BOS BTV BUF BWI CAE CAK CHA CHO CHS CLE CLT CMH CRW CVG DAB DAY DCA DTW EWR "
     "EYW FAY FLL FNT FWA GNV GRR GSO GSP HPN IAD ILM IND ISP JAX JFK LAN LEX LGA MCO MDT MHT MIA MLB MYR ORF PBI PHF "
     "PHL PIE PIT PVD PWM RDU RIC ROA ROC RSW SAV SBN SDF SFB SRQ SWF SYR TLH TPA TVC TYS"},
    {"America/Chicago",
     "AMA ATW AUS BHM BIS BMI BNA BRO BTR CID CRP DAL DFW DLH DSM ECP EVV FAR FSD GPT GRB HOU HRL HSV IAH ICT JAN LBB "
     "LFT LIT LNK MAF MCI MDW MEM MFE MGM MKE MLI MOB MSN MSP MSY OKC OMA ORD PIA PNS SAT SGF SHV STL TUL VPS XNA"},
    {"America/Denver", "ABQ ASE BIL BOI BZN COS DEN DRO EGE ELP FCA GJT GTF HDN IDA JAC MSO MTJ RAP SLC"},
    {"America/Los_Angeles",
     "BFL BLI BUR EUG FAT GEG LAS LAX LGB MFR MRY OAK ONT PDX PSC PSP RDM RNO SAN SBA SBP SEA SFO SJC SMF SNA"},
    {"America/Phoenix", "AZA FLG PHX TUS YUM"},
    {"America/Anchorage", "ANC FAI JNU KTN"},
    {"Pacific/Honolulu", "HNL ITO KOA LIH OGG"},
    {"America/Puerto_Rico", "BQN PSE SJU STT STX"},
    {"America/Toronto", "YOW YQB YTZ YUL YYZ"},
    {"America/Vancouver", "YLW YVR YYJ"},
    {"America/Edmonton", "YEG YYC"},
    {"America/Winnipeg", "YWG"},
    {"America/Halifax", "YHZ"},
    {"America/St_Johns", "YYT"},
    {"America/Mexico_City", "GDL MEX MTY PVR"},
    {"America/Cancun", "CUN"},
    {"America/Mazatlan", "SJD"},
    {"America/Panama", "PTY"},
    {"America/Costa_Rica", "LIR SJO"},
    {"America/Guatemala", "GUA"},
    {"America/El_Salvador", "SAL"},
    {"America/Havana", "HAV"},
    {"America/Jamaica", "KIN MBJ"},
    {"America/Nassau", "NAS"},
    {"America/Santo_Domingo", "PUJ SDQ"},
    {"America/Martinique", "FDF"},
    {"America/Guadeloupe", "PTP"},
    {"America/Bogota", "BOG CLO CTG MDE"},
    {"America/Lima", "CUZ LIM"},
    {"America/Guayaquil", "GYE UIO"},
    {"America/Caracas", "CCS"},
    {"America/Sao_Paulo", "BSB CGH CNF CWB GIG GRU POA SDU VCP"},
    {"America/Recife", "REC"},
    {"America/Argentina/Buenos_Aires", "AEP EZE"},
    {"America/Santiago", "SCL"},
    {"America/Montevideo", "MVD"},
    {"Europe/London", "ABZ BFS BHD BHX BRS EDI EMA GLA LBA LCY LGW LHR LPL LTN MAN NCL SOU STN"},
    {"Europe/Dublin", "DUB ORK SNN"},
    {"Europe/Lisbon", "FAO FNC LIS OPO"},
    {"Atlantic/Canary", "ACE FUE LPA TFN TFS"},
    {"Atlantic/Reykjavik", "KEF"},
    {"Europe/Paris", "AJA BES BIA BIQ BOD BSL BVA CDG CFE LIL LYS MLH MPL MRS NCE NTE ORY PGF PUF RNS SXB TLN TLS XCR"},
    {"Europe/Berlin", "BER BRE CGN DRS DUS FRA HAJ HAM LEJ MUC NUE STR SXF TXL"},
    {"Europe/Madrid", "AGP ALC BCN BIO IBZ MAD MAH PMI SCQ SVQ VLC"},
    {"Europe/Rome", "BGY BLQ BRI CAG CIA CTA FCO FLR LIN MXP NAP PMO PSA TRN VCE"},
    {"Europe/Amsterdam", "AMS EIN RTM"},
    {"Europe/Brussels", "BRU CRL LGG"},
    {"Europe/Luxembourg", "LUX"},
    {"Europe/Zurich", "GVA ZRH"},
    {"Europe/Vienna", "GRZ INN SZG VIE"},
    {"Europe/Copenhagen", "BLL CPH"},
    {"Europe/Oslo", "BGO OSL SVG TOS TRD"},
    {"Europe/Stockholm", "ARN GOT"},
    {"Europe/Warsaw", "GDN KRK WAW"},
    {"Europe/Prague", "PRG"},
    {"Europe/Budapest", "BUD"},
    {"Europe/Zagreb", "DBV SPU ZAG"},
    {"Europe/Belgrade", "BEG"},
    {"Europe/Malta", "MLA"},
    {"Europe/Helsinki", "HEL OUL"},
    {"Europe/Tallinn", "TLL"},
    {"Europe/Riga", "RIX"},
    {"Europe/Vilnius", "VNO"},
    {"Europe/Athens", "ATH CFU HER RHO SKG"},
    {"Europe/Bucharest", "OTP"},
    {"Europe/Sofia", "SOF"},
    {"Europe/Istanbul", "ADB AYT ESB IST SAW"},
    {"Europe/Moscow", "DME LED SVO VKO"},
    {"Asia/Nicosia", "LCA"},
    {"Asia/Jerusalem", "TLV"},
    {"Asia/Amman", "AMM"},
    {"Asia/Beirut", "BEY"},
    {"Asia/Riyadh", "DMM JED MED RUH"},
    {"Asia/Qatar", "DOH"},
    {"Asia/Bahrain", "BAH"},
    {"Asia/Kuwait", "KWI"},
    {"Asia/Dubai", "AUH DWC DXB SHJ"},
    {"Asia/Muscat", "MCT"},
    {"Asia/Tehran", "IKA THR"},
    {"Asia/Kabul", "KBL"},
    {"Asia/Karachi", "ISB KHI LHE"},
    {"Asia/Tashkent", "TAS"},
    {"Asia/Kolkata", "AMD BLR BOM CCU COK DEL GOI HYD MAA PNQ"},
    {"Asia/Colombo", "CMB"},
    {"Asia/Kathmandu", "KTM"},
    {"Asia/Dhaka", "DAC"},
    {"Asia/Yangon", "RGN"},
    {"Asia/Bangkok", "BKK CNX DMK HKT"},
    {"Asia/Ho_Chi_Minh", "DAD HAN SGN"},
    {"Asia/Jakarta", "CGK SUB"},
    {"Asia/Makassar", "DPS"},
    {"Asia/Singapore", "SIN"},
    {"Asia/Kuala_Lumpur", "BKI KUL PEN"},
    {"Asia/Manila", "CEB MNL"},
    {"Asia/Shanghai", "CAN CKG CSX CTU FOC HGH KMG NKG PEK PKX PVG SHA SZX TAO TFU WUH XIY XMN"},
    {"Asia/Hong_Kong", "HKG"},
    {"Asia/Macau", "MFM"},
    {"Asia/Taipei", "KHH TPE TSA"},
    {"Asia/Seoul", "CJU GMP ICN PUS"},
    {"Asia/Tokyo", "CTS FUK HND ITM KIX NGO NRT OKA"},
    {"Australia/Sydney", "CBR SYD"},
    {"Australia/Melbourne", "MEL"},
    {"Australia/Hobart", "HBA"},
    {"Australia/Brisbane", "BNE CNS OOL"},
    {"Australia/Adelaide", "ADL"},
    {"Australia/Darwin", "DRW"},
    {"Australia/Perth", "PER"},
    {"Pacific/Auckland", "AKL CHC WLG ZQN"},
    {"Pacific/Fiji", "NAN"},
    {"Pacific/Guam", "GUM SPN"},
    {"Pacific/Tahiti", "PPT"},
    {"Africa/Casablanca", "CMN RAK"},
    {"Africa/Algiers", "ALG"},
    {"Africa/Tunis", "TUN"},
    {"Africa/Cairo", "CAI HRG SSH"},
    {"Africa/Dakar", "DSS"},
    {"Africa/Abidjan", "ABJ"},
    {"Africa/Accra", "ACC"},
    {"Africa/Lagos", "ABV LOS"},
    {"Africa/Addis_Ababa", "ADD"},
    {"Africa/Nairobi", "MBA NBO"},
    {"Africa/Dar_es_Salaam", "DAR ZNZ"},
    {"Africa/Johannesburg", "CPT DUR JNB"},
    {"Indian/Antananarivo", "TNR"},
    {"Indian/Mauritius", "MRU"},
    {"Indian/Reunion", "RUN"},
    {"Indian/Mahe", "SEZ"},
    {"Indian/Maldives", "MLE"},
}};

}  // namespace

std::optional<std::string> known_airport_zone(std::string_view code) {
  if (code.size() != 3 || code.find(' ') != std::string_view::npos) {
    return std::nullopt;
  }
  const auto* found = std::ranges::find_if(
      kZoneAirports, [&](const ZoneAirports& each) { return each.codes.find(code) != std::string_view::npos; });
  return found == kZoneAirports.end() ? std::nullopt : std::optional(std::string(found->zone));
}

std::optional<std::string> zone_with_offsets(std::string_view code, const ObservedOffsets& offsets) {
  std::vector<std::string> candidates{known_airport_zone(code).value_or("")};
  if (!offsets.empty()) {
    // The database gives these zones the opposite sign.
    candidates.push_back(fmt::format("Etc/GMT{:+}", -offsets.begin()->second.count() / 60));
  }
  for (const ZoneAirports& each : kZoneAirports) {
    candidates.emplace_back(each.zone);
  }
  for (const std::string& name : candidates) {
    const std::optional<TimeZone> zone = TimeZone::find(name);
    if (zone &&
        std::ranges::all_of(offsets, [&](const auto& seen) { return zone->offset(seen.first) == seen.second; })) {
      return name;
    }
  }
  return std::nullopt;
}

}  // namespace irops
