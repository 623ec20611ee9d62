from typing import final

@final
class Listing: ...
