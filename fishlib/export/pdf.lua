-- Turns the parts of a document into calls of the functions in report.typ.

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0") .. '"'
end

local function raw(code)
  return pandoc.RawBlock("typst", code)
end

-- Typst gives a meaning to most signs, and none to anything inside a string.
function Str(word)
  if word.text:find("[^A-Za-z]") then
    return pandoc.RawInline("typst", "#" .. quoted(word.text) .. ";")
  end
end

function Div(div)
  local arguments = {}
  for name, value in pairs(div.attributes) do
    if name ~= "part" then
      table.insert(arguments, name .. ": " .. quoted(value))
    end
  end
  local call = "#" .. div.attributes.part .. "(" .. table.concat(arguments, ", ") .. ")["
  local label = div.identifier == "" and "" or " <" .. div.identifier .. ">"
  return { raw(call) } .. div.content .. { raw("]" .. label) }
end

function Header(header)
  if header.level > 1 then
    return header
  end
  local simulated = tostring(header.attributes.simulated == "yes")
  return { raw("#new-page(simulated: " .. simulated .. ")"), header }
end
