# Writes PNG files with Pillow.
from PIL import Image
from PIL.PngImagePlugin import PngInfo

text = PngInfo()
text.add_text("Title", "Café")
text.add_text("Comment", "squeezed", zip=True)
text.add_itxt("Author", "著者", lang="ja", tkey="作者")
text.add_itxt("Description", "長い", zip=True)
indexed = Image.frombytes("P", (3, 2), bytes([0, 1, 2, 2, 1, 0]))
indexed.putpalette([255, 0, 0, 0, 128, 0, 1, 2, 3])
indexed.save("indexed.png", pnginfo=text, transparency=bytes([0, 127]), dpi=(254, 127))
Image.new("RGB", (2, 1), (9, 8, 7)).save("rgb.png", transparency=(1, 2, 3), icc_profile=b"profile")
