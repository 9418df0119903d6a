import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { decodeText, readTextFile } from "./text.ts";

const decode = (bytes, options) => decodeText(bytes, "notes.txt", options);

const TEXTS = {
  english: "Refunds take five days.\nAsk at the desk.\n",
  french: "Le café coûte 5 € – “déjà” payé.\nÀ bientôt, garçon.\n",
  german: "Die Rückerstattung dauert fünf Tage.\nGrüße aus München, Straße 5.\n",
  portuguese: "A informação não está disponível.\n",
  spanish: "¿Cuánto tarda el envío? Señor, mañana.\n",
  polish: "Zwrot pieniędzy następuje w ciągu pięciu dni od złożenia wniosku. Prosimy o cierpliwość.\n",
  czech: "Vrácení peněz trvá pět pracovních dnů. Děkujeme za vaši trpělivost a přejeme hezký den.\n",
  turkish: "İade işlemi beş iş günü sürer. Sabrınız için teşekkür ederiz, iyi günler dileriz.\n",
  russian: "Возврат денег занимает пять рабочих дней.\nСпросите в приёмной.\n",
  greek: "Η επιστροφή των χρημάτων διαρκεί πέντε ημέρες από την αίτηση.\n",
  japanese: "返金には五日かかります。\n受付でお尋ねください。\n",
  chinese: "退款需要五个工作日，如果有问题请到前台来问我们的工作人员。\n",
  korean: "환불은 닷새가 걸립니다. 자세한 것은 안내 데스크에 문의하시기 바랍니다.\n",
};

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])(
  "%s with a byte-order mark is read",
  async (encoding) => {
    for (const text of [...Object.values(TEXTS), "🙂", ""])
      expect(await decode(iconv.encode(text, encoding, { addBOM: true }))).toBe(text);
  },
);

test.each(["utf-8", "utf-16le", "utf-16be"])("%s without a byte-order mark is read", async (encoding) => {
  for (const text of Object.values(TEXTS)) expect(await decode(iconv.encode(text, encoding))).toBe(text);
});

test.each([
  ["french", "windows-1252"],
  ["german", "windows-1252"],
  ["portuguese", "latin1"],
  ["spanish", "windows-1252"],
  ["polish", "windows-1250"],
  ["polish", "iso-8859-2"],
  ["czech", "windows-1250"],
  ["turkish", "windows-1254"],
  ["russian", "windows-1251"],
  ["russian", "koi8-r"],
  ["greek", "windows-1253"],
  ["japanese", "shift_jis"],
  ["japanese", "euc-jp"],
  ["chinese", "gbk"],
  ["korean", "euc-kr"],
])("%s in %s is read, also far down an ASCII file", async (language, encoding) => {
  for (const text of [TEXTS[language], TEXTS.english.repeat(2000) + TEXTS[language]]) {
    expect((await decode(iconv.encode(text, encoding))).slice(-200)).toBe(text.slice(-200));
  }
});

test.each([
  "café",
  "It’s £5",
  "naïve façade",
  "5 m³ ÷ 2",
  "Það er þýðing á íslensku",
  "créée à l’été",
  "«été»",
  "25°C ±1",
  "name;city\nJosé;Málaga\nSøren;Århus\n",
  "“Yes”—‘no’…",
])("the short Western text %j is not taken for another code page", async (text) =>
  expect(await decode(iconv.encode(text, "windows-1252"), { onDoubt: expect.fail })).toBe(text),
);

test.each([
  ["退款需要", "gbk"],
  ["你好", "gbk"],
  ["产品价格清单名称数量单位金额备注苹果香蕉橘子葡萄西瓜桃梨草莓蓝莓", "gbk"],
  ["환불은 닷새가 걸립니다.", "euc-kr"],
])("%s in %s is read, though it has none of the commonest words", async (text, encoding) =>
  expect(await decode(iconv.encode(text, encoding), { onDoubt() {} })).toBe(text),
);

test.each([
  ["chinese", "gbk"],
  ["japanese", "shift_jis"],
  ["japanese", "euc-jp"],
  ["korean", "euc-kr"],
  ["russian", "windows-1251"],
  ["russian", "koi8-r"],
  ["greek", "windows-1253"],
])(
  "a few words of %s in %s are read rightly or with a warning, and the whole text without one",
  async (language, encoding) => {
    const whole = TEXTS[language];
    for (let length = 5; length <= whole.length; length++) {
      let doubt: string | undefined;
      const text = await decode(iconv.encode(whole.slice(0, length), encoding), { onDoubt: (said) => (doubt = said) });
      if (text !== whole.slice(0, length)) expect(doubt).toMatch(/^notes.txt was read as .*name its encoding/);
      if (length === whole.length) expect(doubt).toBeUndefined();
    }
  },
);

test("a named encoding applies to files that are not Unicode, and an unknown one is refused", async () => {
  const options = { encoding: "cp850" };
  expect(await decode(iconv.encode(TEXTS.german, "cp850"), options)).toBe(TEXTS.german);
  expect(await decode(Buffer.from(TEXTS.german), options)).toBe(TEXTS.german);
  await expect(decode(Buffer.of(0xe9), { encoding: "klingon" })).rejects.toThrow(/"klingon" is not a known encoding/);
});

test("UTF-8 with a stray byte of Windows-1252 gives both as they were meant", async () => {
  const bytes = Buffer.concat([Buffer.from("Grüße 🙂 aus München, Zo"), Buffer.of(0xeb), Buffer.from("!")]);
  expect(await decode(bytes)).toBe("Grüße 🙂 aus München, Zoë!");
});

test("line ends become line feeds, and stray marks go", async () => {
  expect(await decode(Buffer.from("\ufeff\ufeffa\r\nb\rc\r\r\n\ufeffd\n\x1a"))).toBe("a\nb\nc\nd\n");
});

test("a stray NUL, form feeds and terminal colours are still text", async () => {
  for (const text of ["one\0two three", "a\f\f\fb", "\x1b[31mred\x1b[0m \x1b[1mbold\x1b[0m"])
    expect(await decode(Buffer.from(text))).toBe(text);
});

test("binary data is refused", async () => {
  const png = Buffer.from("89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489", "hex");
  const numbers = Buffer.from(Uint16Array.from({ length: 500 }, (_, at) => at % 40).buffer);
  for (const bytes of [png, numbers, Buffer.alloc(100), randomBytes(4096), gzipSync(Object.values(TEXTS).join())]) {
    await expect(decode(bytes)).rejects.toThrow("notes.txt holds binary data");
  }
});

test("a file is read, unless it is missing, a folder or too large", async () => {
  const folder = scratch();
  const path = join(folder, "notes.txt");
  await expect(readTextFile(path)).rejects.toMatchObject({
    code: "invalid_input",
    message: `${path} does not exist. Check the path.`,
  });
  await expect(readTextFile(folder)).rejects.toThrow("is not a file");
  writeFileSync(path, "12345");
  expect(await readTextFile(path, { maxBytes: 5 })).toBe("12345");
  await expect(readTextFile(path, { maxBytes: 4 })).rejects.toMatchObject({ code: "too_large" });
});
